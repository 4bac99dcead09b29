<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"
               xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <soap:Header>
    <t:requestId xmlns:t="urn:example:tracing">7f3a-0042</t:requestId>
  </soap:Header>
  <soap:Body>
    <ForecastResponse xmlns="urn:example:weather">
      <day date="2026-03-01">
        <high unit="°C">11</high>
        <summary>Rain, <em>heavy</em> at times</summary>
      </day>
      <day date="2026-03-02">
        <high unit="°C">-2</high>
        <summary xsi:nil="true"/>
      </day>
    </ForecastResponse>
  </soap:Body>
</soap:Envelope>

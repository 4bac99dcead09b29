<?xml version="1.0" encoding="UTF-8"?>
<!-- Select a row in the panel, or move the cursor here. -->
<catalog>
  <cd id="001" genre="jazz">
    <title>Salt &amp; Smoke</title>
    <artist>The Harbour Quartet</artist>
    <year>1998</year>
    <price currency="EUR">12.90</price>
  </cd>
  <cd id="002" genre="folk">
    <title>Songs from Tromsø</title>
    <artist>Northern Lanterns</artist>
    <year>2004</year>
    <price currency="NOK">149.00</price>
    <note><![CDATA[Tracks 1 & 2 are <live> recordings.]]></note>
  </cd>
  <cd id="003" genre="electronic">
    <title>Null Island</title>
    <artist>Parity Bit</artist>
    <artist>Checksum Choir</artist>
    <price currency="USD">9.99</price>
  </cd>
</catalog>

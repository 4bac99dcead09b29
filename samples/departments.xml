<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE company [
  <!ENTITY city "Rotterdam">
  <!ATTLIST team remote (yes|no) "no">
]>
<company name="Example Freight">
  <department id="D10" name="Operations">
    <team code="007" size="12">
      <name>Night shift</name>
      <office>&city;, pier 4</office>
    </team>
    <team code="012" size="5" remote="yes">
      <name>Route planning</name>
    </team>
  </department>
  <department id="D20" name="Research &amp; Development">
    <team code="031" size="8">
      <name>Cold storage</name>
      <office>&city;, hall B</office>
    </team>
  </department>
</company>

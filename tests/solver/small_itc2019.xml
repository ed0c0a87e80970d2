<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">
<problem name="small-café" nrDays="7" slotsPerDay="288" nrWeeks="3">
  <optimization time="2" room="1" distribution="10" student="5"/>
  <rooms>
    <room id="1" capacity="30"><travel room="2" value="3"/></room>
    <room id="2" capacity="10"><unavailable days="0100000" start="0" length="288" weeks="010"/></room>
  </rooms>
  <courses>
    <course id="1"><config id="1">
      <subpart id="1">
        <class id="1" limit="2">
          <room id="1" penalty="0"/>
          <time days="1010000" start="108" length="12" weeks="111" penalty="1"/>
        </class>
      </subpart>
      <subpart id="2">
        <class id="2" limit="1" parent="1">
          <room id="2" penalty="4"/>
          <time days="1000000" start="120" length="12" weeks="101" penalty="0"/>
          <time days="0100000" start="120" length="12" weeks="101" penalty="3"/>
        </class>
        <class id="3" limit="1" parent="1" room="false">
          <time days="0000100" start="120" length="24" weeks="010" penalty="0"/>
        </class>
      </subpart>
    </config></course>
  </courses>
  <distributions>
    <distribution type="MaxBlock(20,2)" penalty="3"><class id="1"/><class id="2"/></distribution>
    <distribution type="Precedence" required="true"><class id="1"/><class id="3"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="1"/></student>
    <student id="2"><course id="1"/></student>
  </students>
</problem>

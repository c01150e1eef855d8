<instance format="XCSP3" type="COP">
  <variables>
    <array id="start" size="[4][3]" note="the minute at which each of four chairs starts each of its steps"> 0..600 </array>
    <var id="done"> 0..600 </var>
  </variables>
  <constraints>
    <block note="each chair is sawn, sanded and painted, in that order">
      <ordered> <list> start[0][] done </list> <lengths> 45 30 20 </lengths> <operator> le </operator> </ordered>
      <ordered> <list> start[1][] done </list> <lengths> 20 55 40 </lengths> <operator> le </operator> </ordered>
      <ordered> <list> start[2][] done </list> <lengths> 35 25 50 </lengths> <operator> le </operator> </ordered>
      <ordered> <list> start[3][] done </list> <lengths> 50 40 15 </lengths> <operator> le </operator> </ordered>
    </block>
    <block note="there is one saw, one sander and one paint booth">
      <noOverlap> <origins> start[][0] </origins> <lengths> 45 20 35 50 </lengths> </noOverlap>
      <noOverlap> <origins> start[][1] </origins> <lengths> 30 55 25 40 </lengths> </noOverlap>
      <noOverlap> <origins> start[][2] </origins> <lengths> 20 40 50 15 </lengths> </noOverlap>
    </block>
  </constraints>
  <objectives>
    <minimize> done </minimize>
  </objectives>
</instance>

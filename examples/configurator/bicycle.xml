<!-- A made-up range of bicycles. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="frame" type="symbolic"> road gravel city cargo </var>
    <var id="tyres" type="symbolic"> slick allround knobbly </var>
    <var id="brakes" type="symbolic"> rim disc coaster </var>
    <var id="drive" type="symbolic"> chain belt </var>
    <var id="gears"> 1 3 8 11 22 </var>
    <var id="motor" type="symbolic"> none hub mid </var>
    <var id="battery" note="watt hours"> 0 250 500 750 </var>
  </variables>
  <constraints>
    <extension note="what fits each frame">
      <list> frame tyres brakes </list>
      <supports>
        (road,slick,rim)(road,slick,disc)(gravel,allround,disc)(gravel,knobbly,disc)
        (city,slick,*)(city,allround,*)(cargo,allround,disc)
      </supports>
    </extension>
    <extension note="a belt or a coaster brake needs hub gears, which leave no room for a hub motor">
      <list> gears drive brakes motor </list>
      <conflicts>
        (11,belt,*,*)(22,belt,*,*)(8,*,coaster,*)(11,*,coaster,*)(22,*,coaster,*)
        (3,*,*,hub)(8,*,*,hub)(22,*,*,mid)
      </conflicts>
    </extension>
    <intension> iff(eq(motor,none),eq(battery,0)) </intension>
    <intension> imp(eq(frame,road),and(ge(gears,11),le(battery,250))) </intension>
    <intension> imp(eq(frame,cargo),and(eq(motor,mid),ge(battery,500))) </intension>
  </constraints>
</instance>

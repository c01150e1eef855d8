<!-- Fill a 3 by 3 grid so that every row and column is a word. Letters are numbered a=1 to z=26. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="cell" size="[3][3]"> 1..26 </array>
  </variables>
  <constraints>
    <group>
      <extension note="age are bat bet cab cat ear era ore ten toe two wed yes">
        <list> %... </list>
        <supports>
          (1,7,5)(1,18,5)(2,1,20)(2,5,20)(3,1,2)(3,1,20)(5,1,18)
          (5,18,1)(15,18,5)(20,5,14)(20,15,5)(20,23,15)(23,5,4)(25,5,19)
        </supports>
      </extension>
      <args> cell[0][] </args>
      <args> cell[1][] </args>
      <args> cell[2][] </args>
      <args> cell[][0] </args>
      <args> cell[][1] </args>
      <args> cell[][2] </args>
    </group>
  </constraints>
</instance>

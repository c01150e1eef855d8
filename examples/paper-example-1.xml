<!-- Example 1 of Wang and Yap, "Bipartite Encoding" (IJCAI 2020): 6 solutions. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="x1"> 0 1 </var>
    <var id="x2" as="x1"/>
    <var id="x3" as="x1"/>
    <var id="x4" as="x1"/>
    <var id="x5" as="x1"/>
    <var id="x6" as="x1"/>
  </variables>
  <constraints>
    <extension>
      <list> x1 x2 x3 x4 </list>
      <supports> (0,0,0,1)(0,0,1,0)(0,1,0,0)(1,0,0,1) </supports>
    </extension>
    <extension>
      <list> x1 x2 x5 x6 </list>
      <supports> (0,0,0,1)(0,0,1,1)(0,1,0,1)(0,1,1,0)(1,1,0,0) </supports>
    </extension>
  </constraints>
</instance>

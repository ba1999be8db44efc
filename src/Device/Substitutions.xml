<!--
  The INA219 binding returns UnitsNet voltages. Their static constructor builds conversion tables, which pull every
  other quantity into the native binary. Only Value is read, which needs no table, so the constructor is emptied.
-->
<linker>
  <assembly fullname="UnitsNet">
    <type fullname="UnitsNet.ElectricPotential">
      <method signature="System.Void .cctor()" body="stub" />
    </type>
  </assembly>
</linker>

<?xml version="1.0" encoding="UTF-8"?>
<!-- The shared database has KTX, KTX2, DDS and ASTC. Signatures of two letters are too weak to go by, so names decide. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/x-basis">
    <comment>Basis Universal texture</comment>
    <glob pattern="*.basis"/>
  </mime-type>
  <mime-type type="image/x-crn">
    <comment>Crunch texture</comment>
    <glob pattern="*.crn"/>
  </mime-type>
  <mime-type type="image/x-btic">
    <comment>BTIC1 texture</comment>
    <glob pattern="*.btic"/>
  </mime-type>
  <mime-type type="image/x-pvr">
    <comment>PowerVR texture</comment>
    <magic priority="50">
      <match type="string" value="PVR\003" offset="0"/>
      <match type="string" value="\003RVP" offset="0"/>
      <match type="string" value="PVR!" offset="44"/>
    </magic>
    <glob pattern="*.pvr"/>
  </mime-type>
  <mime-type type="image/x-pvr-ccz">
    <comment>PowerVR texture (CCZ-compressed)</comment>
    <glob pattern="*.pvr.ccz"/>
  </mime-type>
  <mime-type type="image/x-pvr-gzip">
    <comment>PowerVR texture (gzip-compressed)</comment>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.pvr.gz"/>
  </mime-type>
  <mime-type type="image/x-pkm">
    <comment>Ericsson texture</comment>
    <magic priority="50">
      <match type="string" value="PKM 10" offset="0"/>
      <match type="string" value="PKM 20" offset="0"/>
    </magic>
    <glob pattern="*.pkm"/>
  </mime-type>
</mime-info>

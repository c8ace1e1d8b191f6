<?xml version="1.0" encoding="UTF-8"?>
<!-- The shared database has KTX, KTX2 and DDS. Signatures of two letters are too weak to go by, so names decide. -->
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
</mime-info>

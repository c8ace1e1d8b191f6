<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.texscope.Texscope</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>Texscope</name>
  <summary>Inspect GPU textures and compare their formats</summary>
  <description>
    <p>
      Texscope opens Basis Universal, KTX2, CRN, DDS, PVR and other textures. It shows their fields, slices, codebooks
      and Huffman tables, and draws each GPU format side by side with PSNR and difference views. It explains damaged
      files, and encodes plain images while you move a slider.
    </p>
  </description>
  <launchable type="desktop-id">texscope.desktop</launchable>
  <provides>
    <binary>texscope</binary>
    <binary>texscope-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>

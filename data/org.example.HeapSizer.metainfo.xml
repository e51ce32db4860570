<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.example.HeapSizer</id>
  <name>HeapSizer</name>
  <summary>Explore Java, Android and .NET heap dumps</summary>
  <description>
    <p>
      HeapSizer opens a heap dump and shows where the memory goes, from whole packages down to the
      bytes of a single object.
    </p>
    <ul>
      <li>Sort classes and objects by the memory that they keep alive</li>
      <li>Follow a leak to the field that holds it</li>
      <li>Draw an object’s header, fields and padding byte by byte</li>
      <li>Find duplicates and spare capacity, and compare two dumps</li>
      <li>Open dumps that are compressed, in an archive or cut short</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.example.HeapSizer.desktop</launchable>
  <translation type="gettext">heapsizer</translation>
  <provides>
    <binary>heapsizer</binary>
    <binary>heapsizer-cli</binary>
    <mediatype>application/vnd.java.hprof</mediatype>
    <mediatype>application/x-compressed-hprof</mediatype>
    <mediatype>application/x-dotnet-gcdump</mediatype>
    <mediatype>application/x-core</mediatype>
  </provides>
  <requires>
    <display_length compare="ge">600</display_length>
  </requires>
  <supports>
    <control>pointing</control>
    <control>keyboard</control>
  </supports>
  <content_rating type="oars-1.1"/>
</component>

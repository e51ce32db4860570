<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/vnd.java.hprof">
    <comment>Java or Android heap dump</comment>
    <generic-icon name="org.example.HeapSizer"/>
    <magic priority="60">
      <match type="string" offset="0" value="JAVA PROFILE 1.0.">
        <match type="byte" offset="18" value="0"/>
      </match>
    </magic>
    <glob pattern="*.hprof"/>
  </mime-type>

  <!-- Only its name tells it from any other gzip file. -->
  <mime-type type="application/x-compressed-hprof">
    <comment>Compressed Java or Android heap dump</comment>
    <generic-icon name="org.example.HeapSizer"/>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.hprof.gz"/>
  </mime-type>

  <mime-type type="application/x-dotnet-gcdump">
    <comment>.NET heap graph</comment>
    <generic-icon name="org.example.HeapSizer"/>
    <magic priority="60">
      <match type="string" offset="4" value="!FastSerialization.1">
        <match type="string" offset="39" value="GCHeapDump"/>
      </match>
    </magic>
    <glob pattern="*.gcdump"/>
  </mime-type>

  <!-- The system takes this name for a packet capture. With two claims on it, the content decides. -->
  <mime-type type="application/x-core">
    <glob pattern="*.dmp"/>
  </mime-type>
</mime-info>

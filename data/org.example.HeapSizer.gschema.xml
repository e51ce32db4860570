<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="heapsizer">
  <schema id="org.example.HeapSizer" path="/org/example/HeapSizer/">
    <key name="window-size" type="(ii)">
      <default>(1400, 860)</default>
      <summary>The width and height of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether a new window is maximized</summary>
    </key>
    <key name="page-share" type="d">
      <range min="0" max="1"/>
      <default>0.565</default>
      <summary>The share of the window’s width that is left of the inspector</summary>
    </key>
    <key name="class-grouping" type="s">
      <choices>
        <choice value="package"/>
        <choice value="inheritance"/>
        <choice value="loader"/>
        <choice value="flat"/>
      </choices>
      <default>'package'</default>
      <summary>How classes are grouped</summary>
    </key>
    <key name="show-empty-classes" type="b">
      <default>false</default>
      <summary>Whether classes without instances are listed</summary>
    </key>
    <key name="group-dominators" type="b">
      <default>false</default>
      <summary>Whether siblings in the dominator tree are grouped by class</summary>
    </key>
  </schema>
</schemalist>

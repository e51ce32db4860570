<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/example/HeapSizer">
    <file>style.css</file>
    <file>inspector/hs-inspector.ui</file>
    <file>inspector/hs-listing-view.ui</file>
    <file>overview/hs-overview-page.ui</file>
    <file>overview/hs-treemap-pane.ui</file>
    <file>what-if/hs-what-if-window.ui</file>
  </gresource>
</gresources>

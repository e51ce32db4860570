<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/example/HeapSizer">
    <file>style.css</file>
    <file>inspector/hs-inspector.ui</file>
    <file>lists/hs-paged-list.ui</file>
    <file>overview/hs-overview-page.ui</file>
    <file>overview/hs-treemap-pane.ui</file>
    <file>what-if/hs-what-if-window.ui</file>
    <file alias="icons/scalable/apps/org.example.HeapSizer.svg">icons/hicolor/scalable/apps/org.example.HeapSizer.svg</file>
    <file>gtk/help-overlay.ui</file>
    <file>hs-banner.ui</file>
    <file>hs-dump-view.ui</file>
    <file>hs-shape-dialog.ui</file>
    <file>hs-status-bar.ui</file>
    <file>hs-welcome-page.ui</file>
    <file>hs-window.ui</file>
    <file>pages/hs-classes-page.ui</file>
    <file>pages/hs-dominators-page.ui</file>
    <file>tree/hs-tree-view.ui</file>
  </gresource>
</gresources>

<?xml version="1.0" encoding="UTF-8"?>
<!-- The styles that Writer, Word and pandoc come with. -->
<config version="1.0">
  <caption derived="true">Caption</caption>
  <code derived="true">Code</code>
  <code derived="true">Preformatted Text</code>
  <code derived="true">Source Code</code>
  <code derived="true">HTML Preformatted</code>
</config>

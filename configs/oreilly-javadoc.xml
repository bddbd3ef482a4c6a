<?xml version="1.0" encoding="UTF-8"?>
<!-- O'Reilly's template, for Java with javadoc comments. -->
<config version="1.0">
  <caption>ExampleTitle</caption>
  <code>Code</code>
  <code>&gt;Code</code>
  <code>Note&gt;Code</code>
  <code>NoteTip&gt;Code</code>
  <code>NoteWarning&gt;Code</code>
  <code>SidebarCode</code>
  <extension>.java</extension>
  <comment-start>/** </comment-start>
  <comment-end> */</comment-end>
</config>

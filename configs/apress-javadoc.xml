<?xml version="1.0" encoding="UTF-8"?>
<!-- Apress's template, for Java with javadoc comments. -->
<config version="1.0">
  <caption>Code Caption</caption>
  <code>Code</code>
  <code>Code First</code>
  <code>Code Last</code>
  <code>Code Single</code>
  <code>Code Bold</code>
  <code>Code First Bold</code>
  <code>Code Last Bold</code>
  <code>SB Code</code>
  <code>SB Code First</code>
  <code>SB Code Last</code>
  <code>SB Code Single</code>
  <code>Exercise Code</code>
  <output>Results</output>
  <output>Results First</output>
  <output>Results Last</output>
  <output>Results Single</output>
  <extension>.java</extension>
  <comment-start>/** </comment-start>
  <comment-end> */</comment-end>
</config>

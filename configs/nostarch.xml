<?xml version="1.0" encoding="UTF-8"?>
<!-- No Starch Press's templates, current and older. -->
<config version="1.0">
  <caption position="below">CodeListingCaption</caption>
  <caption position="below">Listing</caption>
  <caption position="below">Caption</caption>
  <code>Code</code>
  <code>CodeWide</code>
  <code>CodeAnnotated</code>
  <code>BoxCode</code>
  <code>BoxCodeAnnotated</code>
  <code>ListCode</code>
  <code>ListCodeAnnotated</code>
  <code>NoteCode</code>
  <code>CodeA</code>
  <code>CodeB</code>
  <code>CodeC</code>
  <code>CodeSingle</code>
  <code>CodeA Indent</code>
  <code>CodeB Indent</code>
  <code>CodeC Indent</code>
  <code>CodeSingle Indent</code>
  <code>CodeA Wide</code>
  <code>CodeB Wide</code>
  <code>CodeC Wide</code>
  <code>CodeSingle Wide</code>
  <code>CodeA Wingding</code>
  <code>CodeB Wingding</code>
  <code>CodeC Wingding</code>
  <code>CodeSingle Wingding</code>
  <label>CodeLabel</label>
  <!-- Figures share the older caption style. -->
  <tag>Listing</tag>
  <!-- Callouts: circled digits, or letters in a symbol font. -->
  <omit align="true">CodeAnnotation</omit>
  <omit align="true">Wingdings</omit>
  <omit align="true">Wingdings Small</omit>
</config>

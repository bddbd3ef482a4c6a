<?xml version="1.0" encoding="UTF-8"?>
<!-- Manning's template. -->
<config version="1.0">
  <caption>.Code Listing Caption</caption>
  <code>.Code</code>
  <code>.Code in Table</code>
  <!-- Callouts end a line: #A, #1, |#B, or a lone bar that extends one over several lines. -->
  <strip>(?:(?:^|[ \t]+)\|?|\|) ?#(?:[A-Z]|[0-9]{1,2})(?:,? ?#(?:[A-Z]|[0-9]{1,2}))*[ \t]*$</strip>
  <strip>[ \t]{3,}\|[ \t]*$</strip>
</config>

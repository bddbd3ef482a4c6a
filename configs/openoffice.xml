<?xml version="1.0" encoding="UTF-8"?>
<!-- The templates of the OpenOffice.org guides. -->
<config version="1.0">
  <caption>OOoListCaption</caption>
  <caption>_OOoListCaption</caption>
  <code>OOoComputerCode</code>
  <code>OOoComputerCode_End</code>
  <code>_OOoComputerCode</code>
  <code>_OOoComputerCodeLastLine</code>
  <code>_code</code>
  <code>_code_first_line</code>
  <code>_code_last_line</code>
  <code>_code_one_line</code>
</config>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Packt's template, which has no captions. -->
<config version="1.0">
  <code>Code [PACKT]</code>
  <code>Code End [PACKT]</code>
  <code>Code Within Bullets [PACKT]</code>
  <code>Code Within Bullets End [PACKT]</code>
  <code>Code Within Tip [PACKT]</code>
  <code>Code Within Tip End [PACKT]</code>
  <code>Code Within Information Box [PACKT]</code>
  <code>Code Within Information Box End [PACKT]</code>
  <code>Code Within Table Column Content [PACKT]</code>
  <code>Code Within Table Column Content End [PACKT]</code>
  <code>P - Source</code>
</config>

<?xml version="1.0"?>
<!-- Cardinal's own examples. -->
<benchmark tool="svcomp.cardinal" timelimit="30 s" memlimit="4 GB" cpuCores="1">
  <rundefinition name="unreach-call">
    <tasks name="unreach-call">
      <include>../examples/*.yml</include>
      <propertyfile>../properties/unreach-call.prp</propertyfile>
    </tasks>
  </rundefinition>

  <rundefinition name="valid-memsafety">
    <tasks name="valid-memsafety">
      <include>../examples/*.yml</include>
      <propertyfile>../properties/valid-memsafety.prp</propertyfile>
    </tasks>
  </rundefinition>

  <rundefinition name="no-overflow">
    <tasks name="no-overflow">
      <include>../examples/*.yml</include>
      <propertyfile>../properties/no-overflow.prp</propertyfile>
    </tasks>
  </rundefinition>

  <columns>
    <column title="reason">reason</column>
  </columns>
</benchmark>

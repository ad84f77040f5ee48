<?xml version="1.0"?>
<!-- SV-COMP's array tasks. Link a checkout of sv-benchmarks into this folder. -->
<benchmark tool="svcomp.cardinal" timelimit="30 s" memlimit="4 GB" cpuCores="1">
  <option name="--witness">witness.yml</option>
  <resultfiles>witness.yml</resultfiles>

  <rundefinition name="unreach-call">
    <tasks name="unreach-call">
      <include>sv-benchmarks/c/array-*/*.yml</include>
      <include>sv-benchmarks/c/reducercommutativity/*.yml</include>
      <propertyfile>sv-benchmarks/c/properties/unreach-call.prp</propertyfile>
    </tasks>
  </rundefinition>

  <rundefinition name="valid-memsafety">
    <tasks name="valid-memsafety">
      <include>sv-benchmarks/c/array-*/*.yml</include>
      <include>sv-benchmarks/c/reducercommutativity/*.yml</include>
      <propertyfile>sv-benchmarks/c/properties/valid-memsafety.prp</propertyfile>
    </tasks>
  </rundefinition>

  <rundefinition name="no-overflow">
    <tasks name="no-overflow">
      <include>sv-benchmarks/c/array-*/*.yml</include>
      <include>sv-benchmarks/c/reducercommutativity/*.yml</include>
      <propertyfile>sv-benchmarks/c/properties/no-overflow.prp</propertyfile>
    </tasks>
  </rundefinition>

  <columns>
    <column title="reason">reason</column>
  </columns>
</benchmark>

<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="tsuvm" tests="2" failures="0" errors="0" time="2.719">
  <testsuite name="gcd" tests="2" failures="0" errors="0" time="2.719">
    <testcase classname="gcd" name="random seed 3530695215" time="1.607"/>
    <testcase classname="gcd" name="corners seed 1432554794" time="1.112"/>
  </testsuite>
</testsuites>

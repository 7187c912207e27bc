<!-- Spring logs the failures that the tests cause on purpose. -->
<configuration>
  <root level="OFF"/>
</configuration>

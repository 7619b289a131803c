Third-party notices

The folder lib holds these libraries, unchanged, each under the licence that it declares. Any licence and notice files
that a library brings are inside its jar, in META-INF.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}
  ${library.name!library.artifactId}<#if library.url??>, ${library.url}</#if>
<#list library.licenses as licence>
  ${licence.name!"Unnamed licence"}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>

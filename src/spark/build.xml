<!-- The steps of the Maven profile "spark" that move files. -->
<project>
  <target name="home" description="Lays out Spark's jars as a distribution does, which is enough to start a cluster.">
    <sync todir="${spark-home}/jars">
      <mappedresources>
        <restrict>
          <path refid="maven.plugin.classpath"/>
          <not>
            <name regex="(ant|maven|plexus)-[^/\\]*\.jar$"/>
          </not>
        </restrict>
        <flattenmapper/>
      </mappedresources>
    </sync>
  </target>

  <target name="jar" description="Packs the job with the parts of the service that need no Spring, and their libraries.">
    <delete file="${spark-jar}"/>
    <jar destfile="${spark-jar}" duplicate="preserve">
      <manifest>
        <attribute name="Main-Class" value="io.fsgd.spark.Train"/>
      </manifest>
      <fileset dir="${spark-classes}"/>
      <fileset dir="${project.build.outputDirectory}">
        <include name="io/fsgd/learn/**"/>
        <include name="io/fsgd/table/**"/>
        <include name="io/fsgd/store/codec/**"/>
        <include name="io/fsgd/model/definition/**"/>
        <include name="io/fsgd/model/Documents*"/>
        <include name="io/fsgd/model/ModelException*"/>
        <include name="io/fsgd/model/Names*"/>
        <include name="io/fsgd/model/PredictOptions*"/>
        <include name="io/fsgd/model/transfer/ExportWriter*"/>
      </fileset>
      <zipfileset src="${tools.jackson.core:jackson-core:jar}" excludes="META-INF/** module-info.class"/>
      <zipfileset src="${tools.jackson.core:jackson-core:jar}" includes="META-INF/*LICENSE* META-INF/*NOTICE*" prefix="META-INF/jackson-core"/>
      <zipfileset src="${tools.jackson.core:jackson-databind:jar}" excludes="META-INF/** module-info.class"/>
      <zipfileset src="${tools.jackson.core:jackson-databind:jar}" includes="META-INF/*LICENSE* META-INF/*NOTICE*" prefix="META-INF/jackson-databind"/>
      <zipfileset src="${com.fasterxml.jackson.core:jackson-annotations:jar}" excludes="META-INF/** module-info.class"/>
      <zipfileset src="${com.fasterxml.jackson.core:jackson-annotations:jar}" includes="META-INF/*LICENSE* META-INF/*NOTICE*" prefix="META-INF/jackson-annotations"/>
      <zipfileset src="${ch.randelshofer:fastdoubleparser:jar}" excludes="META-INF/** module-info.class"/>
      <zipfileset src="${ch.randelshofer:fastdoubleparser:jar}" includes="META-INF/*LICENSE* META-INF/*NOTICE*" prefix="META-INF/fastdoubleparser"/>
    </jar>
  </target>
</project>

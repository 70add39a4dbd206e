<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds nothing. It names the Spark that the SparkScoring benchmark starts, whose libraries clash with the service's. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.fsgd</groupId>
  <artifactId>fsgd-spark-classpath</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <properties>
    <spark.artifact>spark-sql_2.13</spark.artifact>
    <spark.version>4.3.0</spark.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>${spark.artifact}</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>
</project>

package io.fsgd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.ObjectInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final List<String> LAYERS = List.of(
            "io.fsgd.api..",
            "io.fsgd.kafka..",
            "io.fsgd.model..",
            "io.fsgd.store..",
            "io.fsgd.table..",
            "io.fsgd.learn..");
    private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

    @Test
    void everyClassButTheApplicationIsInALayer() {
        classes()
                .that()
                .resideOutsideOfPackage("io.fsgd")
                .should()
                .resideInAnyPackage(LAYERS.toArray(String[]::new))
                .check(PRODUCT);
    }

    @Test
    void importsPointOnlyDownTheLayers() {
        for (int top = 1; top < LAYERS.size(); top++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(LAYERS.subList(top, LAYERS.size()).toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.get(top - 1), "io.fsgd")
                    .check(PRODUCT);
        }
    }

    @Test
    void packagesWithinTheLayersFormNoCycles() {
        slices().matching("io.fsgd.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void learnersArePlainJava() {
        classes()
                .that()
                .resideInAPackage("io.fsgd.learn..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.fsgd.learn..", "java..", "jdk.incubator.vector..", "com.sun.management..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void nothingIsReadByJavaSerialization() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .areAssignableTo(ObjectInputStream.class)
                .check(PRODUCT);
    }
}

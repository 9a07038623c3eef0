package io.replan;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import java.util.Arrays;
import java.util.stream.Stream;

/** Holds the arrows of docs/architecture.md. */
@AnalyzeClasses(packages = "io.replan", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
    private static final String JACKSON = "com.fasterxml.jackson..";

    @ArchTest
    static final ArchRule SHOP = mayUse("shop");

    /** So the verifier shares no code with the solvers. */
    @ArchTest
    static final ArchRule SCHEDULE = mayUse("schedule", "io.replan.shop..");

    @ArchTest
    static final ArchRule RISK = mayUse("risk", "io.replan.shop..", "io.replan.schedule..");

    @ArchTest
    static final ArchRule EVENT = mayUse("event", "io.replan.shop..", "io.replan.schedule..");

    @ArchTest
    static final ArchRule SOLVER = mayUse(
            "solver", "io.replan.shop..", "io.replan.schedule..", "com.google.ortools..", "com.google.protobuf..");

    @ArchTest
    static final ArchRule FORMAT = mayUse(
            "format",
            "io.replan.shop..",
            "io.replan.schedule..",
            "io.replan.event..",
            JACKSON,
            "org.dhatim..",
            "org.apache.commons..",
            "javax.xml..");

    @ArchTest
    static final ArchRule LIVE = mayUse(
            "live",
            "io.replan.shop..",
            "io.replan.schedule..",
            "io.replan.event..",
            "io.replan.solver..",
            "io.replan.format..",
            JACKSON);

    @ArchTest
    static final ArchRule NO_JDBC_IN_THE_CORE = noClasses()
            .that()
            .resideInAnyPackage(
                    "io.replan.shop..",
                    "io.replan.schedule..",
                    "io.replan.event..",
                    "io.replan.solver..",
                    "io.replan.format..",
                    "io.replan.live..")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("java.sql..");

    @ArchTest
    static final ArchRule PEER_IS_NOT_SHIPPED =
            noClasses().should().dependOnClassesThat().resideInAPackage("ai.timefold..");

    private static ArchRule mayUse(String name, String... others) {
        String own = "io.replan." + name + "..";
        String[] allowed = Stream.concat(Stream.of(own, "java..", "org.jspecify.."), Arrays.stream(others))
                .toArray(String[]::new);
        return classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed);
    }
}

package apertura;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertFalse;

import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.io.plan.PlanFile;
import apertura.planning.run.Request;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("apertura");

    @ParameterizedTest
    @CsvSource({
        "solver, model structures delivery dose evaluation planning io workflow cohort ui cli",
        "experiments, structures delivery dose evaluation planning io workflow cohort ui cli",
        "model, solver structures delivery dose evaluation planning io workflow cohort ui cli",
        "structures, solver delivery dose evaluation planning io workflow cohort ui cli",
        "delivery, solver dose evaluation planning io workflow cohort ui cli",
        "dose, solver evaluation planning io workflow cohort ui cli",
        "evaluation, solver planning io workflow cohort ui cli",
        "planning, io workflow cohort ui cli",
        "planning.run, planning.corrective planning.auto planning.published planning.refit planning.arc",
        "planning.corrective, planning.auto planning.published planning.refit planning.arc",
        "planning.auto, planning.published planning.refit planning.arc",
        "planning.published, planning.auto planning.refit planning.arc",
        "planning.refit, planning.auto planning.published planning.arc",
        "planning.arc, planning.auto planning.published planning.refit",
        "io, solver planning workflow cohort ui cli",
        "workflow, solver cohort ui cli",
        "cohort, solver ui cli",
        "api, solver cohort ui cli",
        "ui, cli"
    })
    void dataFlowsOneWay(String layer, String forbidden) {
        String[] packages = Arrays.stream(forbidden.split(" "))
                .map(name -> "apertura." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("apertura." + layer + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(PRODUCT);
    }

    @Test
    void thePartsOfAPlanningProblemUseOnlyThoseBeforeThem() {
        List<String> parts =
                List.of("threads", "aperture", "descent", "goals", "beams", "sample", "objective", "problem", "run");
        for (int p = 0; p + 1 < parts.size(); p++) {
            dataFlowsOneWay(
                    "planning." + parts.get(p),
                    Stream.concat(
                                    parts.stream().skip(p + 1),
                                    Stream.of("corrective", "auto", "published", "refit", "arc"))
                            .map(part -> "planning." + part)
                            .collect(Collectors.joining(" ")));
        }
    }

    @Test
    void noPartOfPlanningUsesItsFrontDoor() {
        noClasses()
                .that()
                .resideInAPackage("apertura.planning.*..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("apertura.planning")
                .check(PRODUCT);
    }

    @Test
    void onlyTheWorkflowAndCommissioningNameAnEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "apertura.workflow",
                        "apertura.dose.commission",
                        "apertura.dose.pencil",
                        "apertura.dose.montecarlo")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("apertura.dose.pencil", "apertura.dose.montecarlo")
                .check(PRODUCT);
    }

    @Test
    void theFrontEndsOnlyAskAndShow() {
        noClasses()
                .that()
                .resideInAnyPackage("apertura.cli..", "apertura.ui..", "apertura.cohort..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(DoseEngine.class, DoseCalculator.class, Request.class)
                .orShould()
                .callMethodWhere(
                        target(owner(type(PlanFile.class))).and(target(nameMatching("read|fromBytes|write|toBytes"))))
                .check(PRODUCT);
    }

    @Test
    void theApiStandsOnTopAndShowsNoOtherPartOfTheProduct() {
        noClasses()
                .that()
                .resideOutsideOfPackage("apertura.api")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("apertura.api")
                .check(PRODUCT);
        PRODUCT.getPackage("apertura.api").getClasses().stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(code -> code.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(code -> code.getAllInvolvedRawTypes().stream())
                .forEach(type -> assertFalse(type.getName().matches("apertura\\.(?!api\\.).*"), type.getName()));
    }

    @Test
    void onlyTheWindowKnowsWidgets() {
        noClasses()
                .that()
                .resideOutsideOfPackage("apertura.ui..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("javafx..")
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("apertura.(**)").should().beFreeOfCycles().check(PRODUCT);
    }
}

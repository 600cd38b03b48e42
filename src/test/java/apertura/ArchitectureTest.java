package apertura;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("apertura");

    @ParameterizedTest
    @CsvSource({
        "solver, model structures dose planning io cohort ui cli",
        "experiments, structures dose planning io ui cli",
        "model, solver structures dose planning io cohort ui cli",
        "structures, solver dose planning io cohort ui cli",
        "dose, solver planning io cohort ui cli",
        "planning, io cohort ui cli",
        "planning.aperture, planning.problem planning.run planning.auto planning.published planning.refit planning.arc",
        "planning.problem, planning.run planning.auto planning.published planning.refit planning.arc",
        "planning.run, planning.auto planning.published planning.refit planning.arc",
        "planning.auto, planning.published planning.refit planning.arc",
        "planning.published, planning.auto planning.refit planning.arc",
        "planning.refit, planning.auto planning.published planning.arc",
        "planning.arc, planning.auto planning.published planning.refit",
        "io, solver planning cohort ui cli",
        "cohort, solver ui cli",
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

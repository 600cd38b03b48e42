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
        "solver, model dose planning io ui cli",
        "model, solver dose planning io ui cli",
        "dose, solver planning io ui cli",
        "planning, io ui cli",
        "io, solver planning ui cli",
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
                .allowEmptyShould(true)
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

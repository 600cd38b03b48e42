package apertura.cli;

import apertura.evaluation.OfferedPrescriptions;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.TreatmentBeam;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Other systems' plans as text. */
final class ClinicReport {
    private ClinicReport() {}

    /** One line: its label, beams, monitor units and fractions, as far as they are known. */
    static String describe(ClinicPlan plan) {
        return CaseSummary.printable(Stream.of(
                        plan.label().isEmpty() ? "" : '"' + plan.label() + '"',
                        plan.beams().isEmpty()
                                ? ""
                                : Decimals.count(plan.beams().size(), "beam"),
                        plan.mu() > 0 ? Decimals.fixed(plan.mu(), 1) + " MU" : "",
                        plan.fractions() > 0 ? Decimals.count(plan.fractions(), "fraction") : "",
                        plan.prescriptionsGy().isEmpty()
                                ? ""
                                : plan.prescriptionsGy().stream()
                                        .map(CaseSummary::number)
                                        .collect(Collectors.joining(" and ", "prescribed ", " Gy")))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", ")));
    }

    static void plans(PrintWriter out, Case patientCase) {
        for (ClinicPlan plan : patientCase.clinic().plans()) {
            out.println();
            out.println(("Plan " + CaseSummary.printable(plan.name()) + ": " + describe(plan)).replaceFirst(": $", ""));
            DoseGrid dose = plan.dose();
            if (dose != null) {
                out.println("  Dose of up to " + Decimals.fixed(dose.maxGy(), 2) + " Gy on "
                        + CaseSummary.describe(dose.grid()));
            }
            OfferedPrescriptions.of(patientCase, plan)
                    .forEach(offer -> out.println(
                            "  As a goal, if that is its target: " + CaseSummary.printable(offer.toString())));
            plan.notes().forEach(note -> out.println("  " + CaseSummary.printable(note.toString())));
            beams(out, plan);
        }
    }

    static void beams(PrintWriter out, ClinicPlan plan) {
        if (plan.beams().isEmpty()) {
            return;
        }
        Table table = new Table(
                "rlrrrrrrl", "  Beam", "Name", "Gantry", "Couch", "Collimator", "MV", "MU", "Shapes", "Technique");
        for (TreatmentBeam beam : plan.beams()) {
            BeamGeometry geometry = beam.geometry();
            table.add(
                    Integer.toString(beam.number()),
                    CaseSummary.printable(beam.name()),
                    CaseSummary.number(geometry.angle().gantryDeg()),
                    CaseSummary.number(geometry.angle().couchDeg()),
                    CaseSummary.number(geometry.collimatorDeg()),
                    geometry.energyMv() > 0
                            ? CaseSummary.number(geometry.energyMv()) + (geometry.unflattened() ? " FFF" : "")
                            : "-",
                    Double.isNaN(beam.mu()) ? "-" : Decimals.fixed(beam.mu(), 1),
                    Integer.toString(beam.shapes().length),
                    beam.technique().toString());
        }
        table.print(out);
    }
}

package apertura.structures;

import apertura.model.Case;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells when two names mean one organ: the names of AAPM TG-263 for common organs, with their usual variants. */
public final class Nomenclature {
    /** A line for each organ: its standard name, then the variants. A side is added to any of them. */
    private static final String ORGANS = """
            External Body Skin_Outline Outer_Contour Patient
            SpinalCord Cord Myelon
            SpinalCanal
            Brain Whole_Brain
            Brainstem
            OpticChiasm Chiasm Chiasma
            OpticNrv Optic_Nerve Opt_Nerve Opt_Nrv Optic_N
            Eye Globe Eyeball
            Lens
            Retina
            Cochlea
            Hippocampus
            Lobe_Temporal Temporal_Lobe Temp_Lobe
            Pituitary Pituitary_Gland Hypophysis
            Glnd_Lacrimal Lacrimal Lacrimal_Gland
            Parotid Parotid_Gland Parotis
            Parotids Parotid_Glands Both_Parotids
            Glnd_Submand Submandibular Submandibular_Gland Submand SMG
            Glnd_Thyroid Thyroid Thyroid_Gland
            Bone_Mandible Mandible
            Cavity_Oral Oral_Cavity
            Lips
            Larynx
            Musc_Constrict Constrictors Pharyngeal_Constrictors Pharynx_Constrictors
            BrachialPlex Brachial_Plexus
            Esophagus Oesophagus
            Trachea
            Lung
            Lungs Both_Lungs Total_Lung Lung_Total Whole_Lung Lungs_Total
            Heart
            A_LAD LAD
            A_Aorta Aorta
            GreatVes Great_Vessels
            Chestwall
            Breast
            Liver
            Stomach
            Spleen
            Pancreas
            Duodenum
            Kidney
            Kidneys Both_Kidneys Kidney_Total Total_Kidney
            Bowel_Small Small_Bowel Small_Intestine
            Bowel_Large Large_Bowel Large_Intestine
            Bag_Bowel Bowel_Bag
            Colon_Sigmoid Sigmoid Sigmoid_Colon
            Rectum
            Canal_Anal Anal_Canal
            Bladder Urinary_Bladder
            Urethra
            Prostate
            SeminalVes Seminal_Vesicles Seminal_Vesicle
            PenileBulb
            CaudaEquina Cauda
            Femur
            Femur_Head Femoral_Head Fem_Head Head_Of_Femur
            """;

    private static final Map<String, String> SIDES =
            Map.of("l", "_L", "lt", "_L", "left", "_L", "r", "_R", "rt", "_R", "right", "_R");
    /** TG-263 gives a target's dose in cGy. */
    private static final Pattern TARGET =
            Pattern.compile("(?i)([pcgi]tv)[ _]?(?:([2-9]\\d)(?: ?gy)?|([2-9]\\d)00(?: ?cgy)?)");

    private static final Map<String, String> STANDARD = table();

    private Nomenclature() {}

    private static Map<String, String> table() {
        Map<String, String> table = new HashMap<>();
        for (String line : ORGANS.lines().toList()) {
            String[] names = line.split(" ", -1);
            for (String name : names) {
                table.put(Case.nameKey(name), names[0]);
            }
        }
        return table;
    }

    /** The standard name, or empty for a name that is not known or that has a sign such as TG-263's ~ for a part. */
    public static Optional<String> standard(String name) {
        Matcher target = TARGET.matcher(name.strip());
        if (target.matches()) {
            return Optional.of(target.group(1).toUpperCase(Locale.ROOT) + "_"
                    + Objects.requireNonNullElse(target.group(2), target.group(3)) + "00");
        }
        if (!name.matches("[\\p{L}\\s_.,()-]+")) {
            return Optional.empty();
        }
        String key = Case.nameKey(name);
        if (STANDARD.containsKey(key)) {
            return Optional.of(STANDARD.get(key));
        }
        Set<String> found = new HashSet<>();
        STANDARD.forEach((organ, standard) -> SIDES.forEach((side, suffix) -> {
            if (key.length() == side.length() + organ.length()
                    && (key.equals(side + organ) || key.equals(organ + side))) {
                found.add(standard + suffix);
            }
        }));
        return found.size() == 1 ? found.stream().findFirst() : Optional.empty();
    }
}

package apertura.model;

/** A structure that is to be treated, with its stated or implied prescription. */
public record Target(Structure structure, double prescriptionGy) {}

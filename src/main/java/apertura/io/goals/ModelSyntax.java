package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Metric;
import apertura.model.Response;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How NTCP and TCP are spelled: a formula with its parameters, or the name of a published set. */
final class ModelSyntax {
    /** The model, and what follows it. */
    static final Pattern CONDITION = Pattern.compile("(?i)(ntcp|tcp) ?[(\\[]([^()\\[\\]]*)[)\\]](.*)");

    /** Only sets that have been checked against their paper. */
    private static final Map<String, String> PUBLISHED =
            Map.of("parotid-dijkema-2010", "lkb, TD50=39.9, m=0.4, n=1, source=Dijkema 2010");

    private static final Pattern SOURCE = Pattern.compile("(?i)[ ,;]*\\bsource ?= ?(.*)");
    private static final Pattern PARAMETER = Pattern.compile(
            "[ ,;]*([a-z][a-z0-9]*) ?= ?(-?(?:\\d{1,15}(?:[.,]\\d{1,40})?|\\.\\d{1,40})(?:e[-+]?\\d{1,2})?)(?: ?(c?gy))?(?=[ ,;]|$)");
    private static final Pattern FORMULA = Pattern.compile("([a-z -]+?)(?=[ ,;]+[a-z0-9]+ ?=|$)");

    private ModelSyntax() {}

    /** From a match of {@link #CONDITION}. */
    static Metric.Probability read(Matcher condition) {
        String typed = condition.group(2).strip();
        String text = PUBLISHED.getOrDefault(Spelling.normal(typed), typed);
        Matcher source = SOURCE.matcher(text);
        boolean sourced = source.find();
        return new Metric.Probability(
                Spelling.normal(condition.group(1)).equals("tcp"),
                response(Spelling.normal(sourced ? text.substring(0, source.start()) : text)
                        .replace("γ", "gamma")
                        .replace("α", "alpha")),
                sourced ? source.group(1).strip() : "");
    }

    private static Response response(String text) {
        Matcher formula = FORMULA.matcher(text);
        if (!formula.lookingAt()) {
            throw unknown(text);
        }
        Map<String, Double> given = new HashMap<>();
        Matcher parameter = PARAMETER.matcher(text);
        for (int at = formula.end(); at < text.length(); at = parameter.end()) {
            if (!parameter.region(at, text.length()).lookingAt()
                    || given.put(
                                    key(parameter.group(1)),
                                    new Quantity(parameter.group(2), Objects.toString(parameter.group(3), "gy"))
                                            .value())
                            != null) {
                throw unknown(text);
            }
        }
        String word =
                Case.nameKey(formula.group(1)).replaceFirst("^relative", "").replace("lyman", "lkb");
        return Arrays.stream(Response.Form.values())
                .filter(form -> Case.nameKey(form.word()).equals(word)
                        && form.parameters().stream()
                                .map(ModelSyntax::key)
                                .collect(Collectors.toSet())
                                .equals(given.keySet()))
                .map(form -> new Response(
                        form,
                        form.parameters().stream()
                                .map(name -> Objects.requireNonNull(given.get(key(name))))
                                .toList()))
                .findFirst()
                .orElseThrow(() -> unknown(text));
    }

    private static String key(String parameter) {
        return parameter
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^tc?d50$", "d50")
                .replace("gamma50", "gamma");
    }

    private static BadInputException unknown(String text) {
        return new BadInputException("cannot read the model " + Spelling.quote(text)
                + "; write it like NTCP(lkb, TD50=76.9, m=0.13, n=0.09). There are "
                + Arrays.stream(Response.Form.values())
                        .map(form -> form.word() + " (" + String.join(", ", form.parameters()) + ")")
                        .collect(Collectors.joining(", "))
                + ", and the set " + String.join(", ", PUBLISHED.keySet()));
    }
}

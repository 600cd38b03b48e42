package apertura.experiments;

import java.util.List;

/** What an experiment gave: a table with the published figures beside ours, and what to know when reading it. */
public record Findings(String title, List<String> header, List<List<String>> rows, String remark) {}

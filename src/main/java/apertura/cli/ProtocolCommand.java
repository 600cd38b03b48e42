package apertura.cli;

import apertura.io.goals.Protocol;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "protocol",
        description =
                "Prints a site's goal file, with its source and the options to plan it with. Without a name, lists them.")
final class ProtocolCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The protocol to print.")
    private @Nullable String name;

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (name == null) {
            Table table = new Table("lll", "Name", "Site", "Options");
            for (Protocol protocol : Protocol.values()) {
                table.add(protocol.id(), protocol.title(), protocol.options());
            }
            table.print(out);
            return;
        }
        Protocol protocol = Protocol.of(name);
        out.println(
                "# " + protocol.title() + ". Plan it with " + protocol.options() + ", once the names are your case's.");
        protocol.text().lines().forEach(out::println);
    }
}

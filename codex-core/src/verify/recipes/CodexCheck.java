import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Takes javac's options, "--" and files. Checks each with those beside it, and writes no class. */
final class CodexCheck {
    private CodexCheck() { }

    public static void main(String[] arguments) throws IOException {
        List<String> words = Arrays.asList(arguments);
        int split = words.indexOf("--");
        List<String> options = new ArrayList<>(words.subList(0, split));
        options.removeIf(option -> option.startsWith("-J"));
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files =
            compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
        PrintStream out = new PrintStream(System.out, false, "UTF-8");
        for (String path : words.subList(split + 1, words.size())) {
            File folder = new File(path).getParentFile();
            File[] sources = folder.listFiles((parent, name) -> name.endsWith(".java"));
            DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
            Object task = compiler.getTask(null, files, found, options, null, files.getJavaFileObjects(sources));
            analyze((com.sun.source.util.JavacTask) task, found);
            for (Diagnostic<? extends JavaFileObject> error : found.getDiagnostics()) {
                if (error.getKind() == Diagnostic.Kind.ERROR && error.getSource() != null) {
                    out.println(folder + "/" + describe(error));
                }
            }
        }
        out.println("codex-done");
        out.flush();
    }

    private static void analyze(com.sun.source.util.JavacTask task, DiagnosticCollector<?> found) throws IOException {
        task.parse();
        if (found.getDiagnostics().stream().noneMatch(error -> error.getKind() == Diagnostic.Kind.ERROR)) {
            task.analyze();
        }
    }

    /** As GCC would, with the column in bytes. */
    private static String describe(Diagnostic<? extends JavaFileObject> error) throws IOException {
        String text = error.getSource().getCharContent(true).toString();
        String before = text.substring(0, (int) Math.max(0, Math.min(error.getPosition(), text.length())));
        int column = before.substring(before.lastIndexOf('\n') + 1).getBytes(StandardCharsets.UTF_8).length + 1;
        return new File(error.getSource().getName()).getName() + ":" + Math.max(1, error.getLineNumber()) + ":"
            + column + ": error: " + error.getMessage(Locale.ROOT).replace("\n", "\n ");
    }
}

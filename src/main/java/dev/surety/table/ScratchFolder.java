package dev.surety.table;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** This process's folder for the copies of uploads. A killed process cannot remove its own, so the next one does. */
public final class ScratchFolder {
    private static final String PREFIX = "surety-upload-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "(\\d+)-.*");
    private static @Nullable Path folder;

    private ScratchFolder() {}

    public static synchronized Path get() throws IOException {
        // The system may have cleared it away while it was idle.
        if (folder == null || !Files.isDirectory(folder)) {
            Path parent = Path.of(System.getProperty("java.io.tmpdir"));
            removeOrphans(parent);
            Path made = Files.createTempDirectory(
                    parent, PREFIX + ProcessHandle.current().pid() + "-");
            made.toFile().deleteOnExit();
            folder = made;
        }
        return folder;
    }

    /**
     * Deletes the scratch folders of processes that have ended. A folder with this process's own id goes too, since in
     * a container each run has the same id.
     */
    private static void removeOrphans(Path parent) {
        for (File file : requireNonNullElse(parent.toFile().listFiles(), new File[0])) {
            Matcher name = NAME.matcher(file.getName());
            if (name.matches()
                    && ProcessHandle.of(NumberUtils.toLong(name.group(1)))
                            .filter(owner -> !owner.equals(ProcessHandle.current()))
                            .isEmpty()) {
                FileUtils.deleteQuietly(file);
            }
        }
    }
}

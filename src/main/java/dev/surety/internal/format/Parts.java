package dev.surety.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.lang3.StringUtils;

/** What the names in a zip archive say about the parts of a table. */
final class Parts {

    /** What Spark, Hadoop, S3 and desktops leave beside the data. */
    private static final Pattern CLUTTER = Pattern.compile(
            "(.*/)?(__MACOSX/.*|_temporary/.*|_SUCCESS|_(common_)?metadata"
                    + "|_(committed|started)_[^/]*|[^/]*\\.crc|[^/]*_\\$folder\\$|\\._[^/]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

    private static final Pattern DIGITS = Pattern.compile("\\d+");
    private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})++");

    private Parts() {}

    /** Returns the files that hold data, by name and with part 2 before part 10, whatever order the archive has. */
    static List<ZipArchiveEntry> among(List<ZipArchiveEntry> files) {
        return files.stream()
                .filter(entry -> !CLUTTER.matcher(entry.getName()).matches())
                .map(entry -> Map.entry(
                        DIGITS.matcher(entry.getName()).replaceAll(run -> StringUtils.leftPad(run.group(), 20, '0')),
                        entry))
                .sorted(Comparator.comparing(Map.Entry::getKey))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Returns the columns that Hive's folders stand for, as in {@code day=3/arm=old/part-0.csv}. */
    static Map<String, String> partition(String path) {
        Map<String, String> columns = new LinkedHashMap<>();
        String[] steps = path.split("/", -1);
        for (int i = 0; i < steps.length - 1; i++) {
            int sign = steps[i].indexOf('=');
            if (sign > 0) {
                String value = unescape(steps[i].substring(sign + 1));
                columns.put(
                        unescape(steps[i].substring(0, sign)), value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
            }
        }
        return columns;
    }

    /** Decodes percent escapes. Unlike in a URL, a plus or a lone percent sign stands for itself. */
    private static String unescape(String text) {
        return ESCAPES.matcher(text).replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), UTF_8)));
    }
}

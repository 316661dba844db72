package dev.surety.internal.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text. Unmarked text is UTF-8, unless its first character beyond ASCII shows that it cannot be. */
public final class TextDecoder extends Reader {

    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /** Read as Windows-1252, another script gives runs of accented letters, and UTF-8 gives an Ã before a symbol. */
    private static final Pattern NOT_WESTERN = Pattern.compile("[^\\x00-\\x7F]{4}|Ã[\\xA0-\\xBF]");

    private final InputStream in;
    private final Findings findings;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
    private CharsetDecoder decoder;
    private boolean settled;
    private boolean guessed;
    private boolean ended;

    public TextDecoder(BufferedInputStream in, @Nullable Charset declared, Findings findings) throws IOException {
        this.in = in;
        this.findings = findings;
        Charset known = marked(in, declared);
        this.settled = known != null;
        this.decoder = requireNonNullElse(known, UTF_8).newDecoder();
    }

    public String encoding() {
        return decoder.charset().name();
    }

    /** Returns the first character that is not white space, without using it up, or -1. */
    public int peek() throws IOException {
        if (!chars.hasRemaining()) {
            fill();
        }
        return chars.chars().filter(c -> !Character.isWhitespace(c)).findFirst().orElse(-1);
    }

    /** Returns the text that has been decoded and not yet read. */
    public String preview() {
        return chars.toString();
    }

    @Override
    public int read(char[] out, int offset, int length) throws IOException {
        if (!chars.hasRemaining()) {
            fill();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(out, offset, count);
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void fill() throws IOException {
        chars.clear();
        while (chars.position() == 0 && (!ended || bytes.hasRemaining())) {
            bytes.compact();
            int wanted = bytes.remaining();
            int got = ended ? 0 : in.readNBytes(bytes.array(), bytes.position(), wanted);
            ended |= got < wanted;
            bytes.position(bytes.position() + got).flip();
            CoderResult result = decoder.decode(bytes, chars, ended);
            // Only ASCII gives one character for each byte.
            settled |= chars.position() != bytes.position();
            if (result.isError() && !settled) {
                settled = true;
                guessed = true;
                decoder = WINDOWS.newDecoder();
                findings.advise(
                        "encoding",
                        () -> Message.of(
                                "The text is not UTF-8, and was read as Windows-1252. If accented labels look wrong, set %s.",
                                Message.parameter("encoding")));
            } else if (result.isError() && chars.position() == 0) {
                result.throwException();
            }
        }
        chars.flip();
        if (guessed && NOT_WESTERN.matcher(chars).find()) {
            throw BadTableException.of(Message.of(
                    "The text is neither UTF-8 nor Windows-1252. Name its encoding, as in %s or %s.",
                    Message.parameter("encoding", "windows-1251"), Message.parameter("encoding", "Shift_JIS")));
        }
    }

    /** Skips a byte-order mark, and gives the encoding that it, the caller or the pattern of zero bytes shows. */
    private static @Nullable Charset marked(BufferedInputStream in, @Nullable Charset declared) throws IOException {
        in.mark(4);
        byte[] head = in.readNBytes(4);
        in.reset();
        for (String name : List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
                in.skipNBytes(mark.length);
                return Charset.forName(name);
            }
        }
        if (declared == null
                && head.length == 4
                && (head[0] == 0) != (head[1] == 0)
                && (head[2] == 0) != (head[3] == 0)) {
            return head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return declared;
    }
}

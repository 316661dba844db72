package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.AskedQuestion;
import dev.surety.dataset.SameRows;
import dev.surety.issuing.CertificationService;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.springframework.stereotype.Component;

/**
 * Finds the other certificates of one question. Many unrelated tests have an arm called B, so its digest alone does not
 * tell. An attempt has the same two policies and the same outcome. On other rows it must also have the same name or, where
 * either has none, the same action column.
 */
@Component
class OtherAttempts {
    private static final int MOST_SHOWN = 20;
    private static final int MOST_READ = 500;

    private final CertificationService certifications;
    private final CertificationViewLoader views;
    private final SameRows sameRows;

    OtherAttempts(CertificationService certifications, CertificationViewLoader views, SameRows sameRows) {
        this.certifications = certifications;
        this.views = views;
        this.sameRows = sameRows;
    }

    /** Returns the newest, for a job that has succeeded. */
    List<CertificationView> of(CertificationView own) {
        Collection<String> rows =
                sameRows.of(requireNonNull(own.job().certificate()).inputSha256());
        AskedQuestion question = questionOf(own);
        return certifications.ofSamePolicies(own.job().id(), rows, MOST_READ).stream()
                .map(id -> views.get(id.toString()))
                .filter(other -> questionOf(other).equals(question))
                .filter(other ->
                        rows.contains(requireNonNull(other.job().certificate()).inputSha256())
                                || mayBeOneTest(own, other))
                .limit(MOST_SHOWN)
                .sorted(Comparator.comparing(
                                (CertificationView other) -> other.job().id())
                        .reversed())
                .toList();
    }

    private static AskedQuestion questionOf(CertificationView view) {
        return AskedQuestion.of(view.job().request(), requireNonNull(view.job().certificate()));
    }

    private static boolean mayBeOneTest(CertificationView one, CertificationView other) {
        String name = one.job().name();
        String otherName = other.job().name();
        return (name != null && otherName != null)
                ? name.equals(otherName)
                : Objects.equals(
                        one.data().reading().columns().get("action"),
                        other.data().reading().columns().get("action"));
    }
}

package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.comparison.ComparisonSubmitter;
import dev.surety.dataset.StoredDataset;
import dev.surety.issuing.CertificationSubmitter;
import dev.surety.platform.error.BusyException;
import dev.surety.upload.Upload;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.validation.BindException;
import org.springframework.validation.Validator;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import org.springframework.web.multipart.MultipartFile;

/**
 * Takes the form's files to a job in one transaction, so that a refusal leaves nothing behind. A dry run goes the same
 * way and is rolled back, so it finds every fault in the files and the request.
 */
@Component
class FormSubmitter {
    /** Each submission holds a connection while it reads, and the gate needs the rest of the pool. */
    private final Semaphore turns = new Semaphore(3, true);

    private final FormUploads uploads;
    private final CertificationSubmitter submitter;
    private final ComparisonSubmitter comparisons;
    private final TransactionTemplate transactions;
    private final Validator validator;

    FormSubmitter(
            FormUploads uploads,
            CertificationSubmitter submitter,
            ComparisonSubmitter comparisons,
            TransactionTemplate transactions,
            jakarta.validation.Validator validator) {
        this.uploads = uploads;
        this.submitter = submitter;
        this.comparisons = comparisons;
        this.transactions = transactions;
        this.validator = new SpringValidatorAdapter(validator);
    }

    /**
     * @param read the log and the policies that could be read, by their roles
     * @param refused the role that the failure is about, or "request"
     * @param page that of the job that was queued
     */
    record Outcome(
            Map<String, Upload> read,
            String refused,
            @Nullable Exception failure,
            CertificationSubmitter.@Nullable DryRun dryRun,
            @Nullable String page,
            LogView file) {
        static Outcome refusal(Map<String, Upload> read, String refused, Exception failure) {
            return new Outcome(read, refused, failure, null, null, LogView.NONE);
        }

        Outcome with(LogView other) {
            return new Outcome(read, refused, failure, dryRun, page, other);
        }
    }

    /** How far a submission goes. */
    enum Depth {
        /** Only the log is read, to fill the form's lists. */
        LOOK,
        CHECK,
        CERTIFY
    }

    Outcome run(FormFields form, Map<String, MultipartFile> files, Depth depth) throws InterruptedException {
        if (!turns.tryAcquire(30, TimeUnit.SECONDS)) {
            return Outcome.refusal(
                    Map.of(), "request", new BusyException("Other people's files are being read. Try again shortly."));
        }
        try {
            return transactions.execute(transaction -> {
                Outcome outcome = attempt(form, files, depth);
                if (outcome.page() == null) {
                    outcome = outcome.with(
                            uploads.view(form, files.get("log"), outcome.read().get("log")));
                    transaction.setRollbackOnly();
                }
                return outcome;
            });
        } finally {
            turns.release();
        }
    }

    private Outcome attempt(FormFields form, Map<String, MultipartFile> files, Depth depth) {
        Map<String, Upload> read = new LinkedHashMap<>();
        String stage = "log";
        try {
            StoredDataset log = uploads.log(form, files.get("log"));
            read.put("log", log);
            if (depth == Depth.LOOK) {
                return new Outcome(read, "", null, null, null, LogView.NONE);
            }
            for (String role : List.of("baseline", "candidate", "logger")) {
                stage = role.equals("candidate") ? "new policy" : role;
                uploads.policy(role, form, files.get(role), log).ifPresent(policy -> read.put(role, policy));
            }
            stage = "request";
            LogView view = new LogView(List.of(), List.of(), uploads.actionsOf(log));
            FormSlips.requireFit(form, log, view);
            FormSlips.requireTwoPolicies(requireNonNull(read.get("baseline")), read.get("candidate"));
            boolean compares = compares(form, read, view.actions().keySet());
            CertificationRequest request = request(form, read);
            FormSlips.requireEpisodes(request, log);
            if (depth == Depth.CHECK) {
                return new Outcome(
                        read,
                        "",
                        null,
                        compares ? comparisons.check(request) : submitter.check(request),
                        null,
                        LogView.NONE);
            }
            String page = compares
                    ? "/comparisons/" + comparisons.submit(request)
                    : "/certifications/" + submitter.submit(request);
            return new Outcome(read, "", null, null, page, LogView.NONE);
        } catch (IOException | BindException | RuntimeException e) {
            return Outcome.refusal(read, stage, e);
        }
    }

    /** A test whose baseline is one of its arms asks about the others by default. If there is just one, this makes it the candidate. */
    private boolean compares(FormFields form, Map<String, Upload> read, Set<String> actions) {
        String choice = form.get(PolicyChoices.fieldOf("candidate"));
        String baseline = form.get(PolicyChoices.fieldOf("baseline"));
        List<String> others = actions.stream()
                .filter(action -> !baseline.equals(PolicyChoices.ALWAYS + action))
                .toList();
        if (!choice.isEmpty()
                || read.containsKey("candidate")
                || !form.kind().equals("test")
                || others.size() == actions.size()) {
            return choice.equals(PolicyChoices.COMPARE);
        } else if (others.size() == 1) {
            read.put("candidate", uploads.always(others.get(0)));
        }
        return others.size() > 1;
    }

    private CertificationRequest request(FormFields form, Map<String, Upload> read) throws BindException {
        Map<String, Object> known = new HashMap<>();
        Map<String, String> fields = Map.of(
                "log",
                "datasetId",
                "baseline",
                "baselinePolicyId",
                "candidate",
                "candidatePolicyId",
                "logger",
                "loggingPolicyId");
        read.forEach((role, upload) ->
                known.put(requireNonNull(fields.get(role)), upload.id().toString()));

        known.put("evenSplit", form.answer("split").equals("even"));
        known.put("loggedByBaseline", form.answer("split").equals("baseline"));
        known.put("initialDistribution", form.starts());
        known.put("waive", form.waived());
        return form.read(CertificationRequest.class, "", known, validator)
                .with(Collections.singletonMap("guardrails", Guardrail.normalised(FormGuardrails.of(form))));
    }
}

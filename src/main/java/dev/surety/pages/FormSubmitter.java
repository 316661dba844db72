package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.certification.ReturnKind;
import dev.surety.comparison.ComparisonSubmitter;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LogMapping;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.ingest.log.FilePreview;
import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.internal.message.Field;
import dev.surety.issuing.CertificationSubmitter;
import dev.surety.platform.error.BusyException;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.error.RequestException;
import dev.surety.policy.PolicyMapping;
import dev.surety.policy.PolicyStore;
import dev.surety.table.BadTableException;
import dev.surety.upload.FileOptions;
import dev.surety.upload.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.InputStreamSource;
import org.springframework.dao.DataAccessException;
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
    private static final int MOST_LISTED = 200;

    /** Each holds a connection while it reads, and the gate needs the rest of the pool. */
    private final Semaphore turns = new Semaphore(3, true);

    private final DatasetStore datasets;
    private final PolicyStore policies;
    private final CertificationSubmitter submitter;
    private final ComparisonSubmitter comparisons;
    private final TransactionTemplate transactions;
    private final Validator validator;

    FormSubmitter(
            DatasetStore datasets,
            PolicyStore policies,
            CertificationSubmitter submitter,
            ComparisonSubmitter comparisons,
            TransactionTemplate transactions,
            jakarta.validation.Validator validator) {
        this.datasets = datasets;
        this.policies = policies;
        this.submitter = submitter;
        this.comparisons = comparisons;
        this.transactions = transactions;
        this.validator = new SpringValidatorAdapter(validator);
    }

    /**
     * @param read the files that could be read, by field
     * @param refused the file that the failure is about, or "request"
     * @param page of the job that was queued
     */
    record Outcome(
            Map<String, Upload> read,
            String refused,
            @Nullable Exception failure,
            CertificationSubmitter.@Nullable DryRun dryRun,
            @Nullable String page,
            FileView file) {
        static Outcome refusal(Map<String, Upload> read, String refused, Exception failure) {
            return new Outcome(read, refused, failure, null, null, FileView.NONE);
        }

        Outcome with(FileView other) {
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

    /** @param actions empty until the log can be read, and if there are too many to list */
    record FileView(List<FilePreview.ColumnValues> columns, List<String> actions, boolean singleDecisions) {
        static final FileView NONE = new FileView(List.of(), List.of(), false);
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
                            view(form, files.get("log"), outcome.read().get("log")));
                    transaction.setRollbackOnly();
                }
                return outcome;
            });
        } finally {
            turns.release();
        }
    }

    private FileView view(FormFields form, @Nullable MultipartFile file, @Nullable Upload log) {
        try {
            InputStreamSource source = isChosen(file) ? requireNonNull(file) : example(form, "log");
            List<FilePreview.ColumnValues> columns = datasets.preview(
                            source,
                            form.read(FileOptions.class, FormFields.LOG, Map.of(), validator),
                            form.logFields().get("header"))
                    .columns();
            if (!(log instanceof StoredDataset dataset)) {
                return new FileView(columns, List.of(), false);
            }
            return new FileView(
                    columns,
                    dataset.actions() > MOST_LISTED
                            ? List.of()
                            : datasets.using(
                                    dataset,
                                    rows -> rows.log().space().actions().names()),
                    dataset.oneStep());
        } catch (IOException | BindException | BadTableException | RequestException | DataAccessException e) {
            // The outcome says what is wrong.
            return FileView.NONE;
        }
    }

    private static boolean isChosen(@Nullable MultipartFile file) {
        return file != null && StringUtils.isNotEmpty(file.getOriginalFilename());
    }

    private Outcome attempt(FormFields form, Map<String, MultipartFile> files, Depth depth) {
        Map<String, Upload> read = new LinkedHashMap<>();
        for (String field : List.of("log", "baseline", "candidate", "logger")) {
            try {
                MultipartFile file = files.get(field);
                String action = field.equals("log") ? "" : form.get(field + "Action");
                if (!action.isEmpty() && isChosen(file)) {
                    throw new InvalidRequestException("Give a file or one action for everyone, and not both.");
                } else if (!action.isEmpty()) {
                    read.put(field, storeAlways(action));
                } else if (file != null && isChosen(file)) {
                    read.put(
                            field,
                            store(form, field, file, FileOptions.nameFrom(requireNonNull(file.getOriginalFilename()))));
                } else if (field.equals("log") || field.equals("baseline")) {
                    read.put(field, store(form, field, example(form, field), "example " + field));
                }
                if (depth == Depth.LOOK) {
                    return new Outcome(read, "", null, null, null, FileView.NONE);
                }
            } catch (IOException | BindException | RuntimeException e) {
                return Outcome.refusal(read, field, e);
            }
        }
        try {
            CertificationRequest request = request(form, read);
            requireEpisodes(request, requireNonNull(read.get("log")));
            boolean compares = form.typed().containsKey("compare");
            if (compares && read.containsKey("candidate")) {
                throw new InvalidRequestException(
                        "Choose one new policy, or compare all the other actions, and not both.");
            } else if (depth == Depth.CHECK) {
                return new Outcome(
                        read,
                        "",
                        null,
                        compares ? comparisons.check(request) : submitter.check(request),
                        null,
                        FileView.NONE);
            }
            String page = compares
                    ? "/comparisons/" + comparisons.submit(request)
                    : "/certifications/" + submitter.submit(request);
            return new Outcome(read, "", null, null, page, FileView.NONE);
        } catch (BindException | RuntimeException e) {
            return Outcome.refusal(read, "request", e);
        }
    }

    /** Someone who mends only what is refused would otherwise be answered without any later effect, such as churn. */
    private static void requireEpisodes(CertificationRequest request, Upload log) {
        ReturnKind kind = request.returnKind();
        if (!log.reading().warnings().contains(DatasetStore.ONE_STEP_WARNING)) {
            return;
        }
        if (kind.eachDecision()) {
            throw new Refusal(
                    Field.EACH_DECISION,
                    "Each row was read as a whole episode, so one person's rows would pass for independent. Say which column names the episode. If there is none, check the files again without this.");
        } else if (kind.looksAhead()) {
            throw new Refusal(
                    kind.horizon() != null ? "horizon" : "discount",
                    "No later reward can count, since each row was read as a whole episode. "
                            + "Say which column names the episode, such as the customer. If decisions have no later effects, check the files again without it.");
        }
    }

    private static InputStreamSource example(FormFields form, String field) {
        if (!form.isExample()) {
            throw new InvalidRequestException(
                    field.equals("log") ? "Choose a file." : "Choose the action that everyone gets today, or a file.");
        }
        return new ClassPathResource("static/example/" + field + ".csv");
    }

    private Upload storeAlways(String action) {
        return policies.receive(
                new ByteArrayInputStream(PolicyFiles.fileFor(action)),
                new FileOptions(FileOptions.nameFrom("always " + action), false, null, null, null, null),
                new PolicyMapping(null, null, null, null, null));
    }

    private Upload store(FormFields form, String field, InputStreamSource file, String name)
            throws IOException, BindException {
        String prefix = field.equals("log") ? FormFields.LOG : "policy.";
        FileOptions options = form.read(FileOptions.class, prefix, Map.of("name", name, "dryRun", false), validator);
        try (InputStream in = file.getInputStream()) {
            return field.equals("log")
                    ? datasets.receive(in, options, form.read(LogMapping.class, prefix, Map.of(), validator))
                    : policies.receive(in, options, form.read(PolicyMapping.class, prefix, Map.of(), validator));
        }
    }

    private CertificationRequest request(FormFields form, Map<String, Upload> read) throws BindException {
        Map<String, Object> known = new HashMap<>();
        Map.of(
                        "log",
                        "datasetId",
                        "baseline",
                        "baselinePolicyId",
                        "candidate",
                        "candidatePolicyId",
                        "logger",
                        "loggingPolicyId")
                .forEach((field, id) -> {
                    Upload upload = read.get(field);
                    if (upload != null) {
                        known.put(id, upload.id().toString());
                    }
                });
        known.put("initialDistribution", form.starts());
        known.put("waive", form.waived());
        return form.read(CertificationRequest.class, "", known, validator)
                .with(Collections.singletonMap("guardrails", Guardrail.normalised(form.guardrails())));
    }
}

package dev.surety.certification;

import dev.surety.policy.StoredPolicy;
import dev.surety.upload.Upload;
import org.jspecify.annotations.Nullable;

/**
 * A request and the uploads that it names.
 *
 * @param request with its defaults filled in
 * @param data a dataset or a model
 */
record CertificationInputs(
        CertificationRequest request,
        Upload data,
        StoredPolicy baseline,
        @Nullable StoredPolicy candidate) {}

package dev.surety.policy;

import dev.surety.upload.UploadRepository;

interface PolicyRepository extends UploadRepository<StoredPolicy> {}

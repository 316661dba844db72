package dev.surety.policy;

import dev.surety.upload.Uploads;

interface Policies extends Uploads<StoredPolicy> {}

package dev.surety.dataset;

import dev.surety.upload.Uploads;

interface Datasets extends Uploads<StoredDataset> {}

/** The ledger of the risk that has been spent on each dataset or model. */
@NullMarked
package dev.surety.certification.risk;

import org.jspecify.annotations.NullMarked;

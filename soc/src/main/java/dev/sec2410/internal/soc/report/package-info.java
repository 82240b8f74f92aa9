/** The HTML report: what it records of a run, and the page that shows it. */
@NullMarked
package dev.sec2410.internal.soc.report;

import org.jspecify.annotations.NullMarked;

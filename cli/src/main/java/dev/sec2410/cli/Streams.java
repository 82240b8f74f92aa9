package dev.sec2410.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/** The standard streams, so that tests can give their own. */
record Streams(InputStream in, OutputStream out, PrintWriter err) {}

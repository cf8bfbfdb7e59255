package dev.perfplay.cli.launch;

import java.nio.file.Path;

/** The trace of one process. */
public record Recorded(long pid, Path trace) {}

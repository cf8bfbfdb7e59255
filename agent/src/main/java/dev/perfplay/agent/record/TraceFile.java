package dev.perfplay.agent.record;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Set;

/** Opens the trace for writing, readable by its owner alone. */
final class TraceFile {
  private static final Set<PosixFilePermission> OWNER_ONLY =
      EnumSet.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE);

  private TraceFile() {}

  /**
   * If another process is writing that file, as a parallel fork does, the pid is added to the name.
   */
  static OutputStream open(String name, long pid) throws IOException {
    File file = new File(name).getAbsoluteFile();
    try {
      Files.createDirectories(file.toPath().getParent());
      create(file.toPath());
      // A stream, unlike a channel, is not closed by an interrupt.
      FileOutputStream out = new FileOutputStream(file, true);
      if (!file.isFile()) {
        return out;
      }
      if (out.getChannel().tryLock() == null) {
        out.close();
        return open(name + '.' + pid, pid);
      }
      out.getChannel().truncate(0);
      return out;
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  private static void create(Path path) throws IOException {
    boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
    try {
      if (posix) {
        Files.createFile(path, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
      }
    } catch (FileAlreadyExistsException replaced) {
      if (Files.isRegularFile(path)) {
        Files.setPosixFilePermissions(path, OWNER_ONLY);
      }
    }
  }
}

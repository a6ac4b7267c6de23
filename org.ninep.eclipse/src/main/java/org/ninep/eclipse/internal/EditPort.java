package org.ninep.eclipse.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.ui.IWorkbench;
import org.ninep.eclipse.internal.address.Address;
import org.ninep.eclipse.internal.address.AddressException;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.protocol.support.Printable;

/**
 * Shows what each message names. It runs on the client's thread, where it looks at the disk and
 * searches the text, and gives the UI thread only the work that must be done there.
 */
final class EditPort implements PlumbPort {
  private final Window window;

  EditPort(IWorkbench workbench) {
    this.window = new Window(workbench);
  }

  @Override
  public void receive(Message message) {
    String address = message.attribute("addr").orElse("");
    try {
      Optional<Path> named = existingFile(message);
      // plumb -i marks all that it sends as data to show, even if a rule then finds a file in it.
      if (named.isEmpty() && !message.attribute("action").orElse("").equals("showdata")) {
        window.complain("no such file: " + Printable.excerpt(message.text()));
        return;
      }
      Path path = named.isPresent() ? named.get() : scratchFile(message.data());
      if (Files.isDirectory(path)) {
        window.reveal(path, WorkspaceFiles.folder(path));
      } else if (Files.isRegularFile(path)) {
        open(path, address);
      } else {
        window.complain("not a regular file: " + path);
      }
    } catch (AddressException e) {
      window.complain("address " + Printable.excerpt(address) + ": " + e.getMessage());
    } catch (IOException | CoreException e) {
      window.complain("cannot open " + Printable.excerpt(message.text()) + ": " + e.getMessage());
    }
  }

  @Override
  public void lost(long count) {
    window.complain(count + " messages were lost, because they came too fast");
  }

  private void open(Path path, String address) throws CoreException, IOException, AddressException {
    Optional<Window.Contents> opened = window.open(WorkspaceFiles.input(path), !address.isEmpty());
    if (opened.isPresent()) {
      Window.Contents contents = opened.get();
      window.select(contents, Address.find(address, contents.text(), contents.selection()));
    }
  }

  private static Optional<Path> existingFile(Message message) {
    try {
      return Optional.of(message.text())
          .filter(name -> !name.isEmpty())
          .map(name -> Path.of(message.wdir()).resolve(name).toAbsolutePath())
          .filter(Files::exists);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static Path scratchFile(byte[] data) throws IOException {
    Path file = Files.createTempFile("plumbed-", ".txt");
    file.toFile().deleteOnExit();
    return Files.write(file, data);
  }
}

package org.ninep.eclipse.internal;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspaceRoot;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.ide.FileStoreEditorInput;
import org.eclipse.ui.part.FileEditorInput;

/** Finds files on the disk in the workspace. This may wait for the disk, or for a build. */
final class WorkspaceFiles {
  private WorkspaceFiles() {}

  /** Returns what an editor needs to open a file: as part of its project, if it has an open one. */
  static IEditorInput input(Path path) throws CoreException, IOException {
    Optional<IResource> resource = find(path, root()::findFilesForLocationURI);
    if (resource.isPresent() && resource.get() instanceof IFile file) {
      return new FileEditorInput(file);
    }
    return new FileStoreEditorInput(EFS.getLocalFileSystem().getStore(path.toRealPath().toUri()));
  }

  /** Returns the project or folder of the workspace that a directory is. */
  static Optional<IResource> folder(Path path) throws CoreException, IOException {
    return find(path, root()::findContainersForLocationURI);
  }

  private static Optional<IResource> find(Path path, Function<URI, IResource[]> at)
      throws CoreException, IOException {
    // Where projects nest, as Maven's do, the innermost is the one that builds the file.
    Optional<IResource> found =
        Stream.of(path, path.toRealPath())
            .flatMap(name -> Stream.of(at.apply(name.toUri())))
            .filter(resource -> resource.getProject() != null && resource.getProject().isOpen())
            .min(Comparator.comparingInt(resource -> resource.getFullPath().segmentCount()));
    // Whatever plumbed the file may have just written it.
    if (found.isPresent() && !found.get().isSynchronized(IResource.DEPTH_ZERO)) {
      found.get().refreshLocal(IResource.DEPTH_ZERO, null);
    }
    return found.filter(IResource::exists);
  }

  private static IWorkspaceRoot root() {
    return ResourcesPlugin.getWorkspace().getRoot();
  }
}

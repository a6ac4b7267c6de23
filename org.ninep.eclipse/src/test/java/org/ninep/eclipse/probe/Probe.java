package org.ninep.eclipse.probe;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.util.Map;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.IPath;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.Launch;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CLabel;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageLoader;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.MenuItem;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IFileEditorInput;
import org.eclipse.ui.IStartup;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.texteditor.ITextEditor;

/**
 * The tests' eyes inside the workbench, as a plug-in of its own. It takes a request a line from
 * standard input, carries it out on the UI thread, and prints one line after {@code probe: }.
 */
public final class Probe implements IStartup {
  @Override
  public void earlyStartup() {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Thread thread = new Thread(() -> requests.lines().forEach(Probe::answer), "probe");
    thread.setDaemon(true);
    thread.start();
  }

  private static void answer(String request) {
    String answer;
    try {
      answer = Display.getDefault().syncCall(() -> run(request.split("\t")));
    } catch (Exception e) {
      answer = "failed: " + e;
    }
    System.out.writeBytes(("probe: " + answer.replace('\n', '¶') + "\n").getBytes(UTF_8));
    System.out.flush();
  }

  private static String run(String[] words) throws Exception {
    IWorkbenchPage page = PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
    Shell shell = page.getWorkbenchWindow().getShell();
    switch (words[0]) {
      case "editor" -> {
        return describe(Adapters.adapt(page.getActiveEditor(), ITextEditor.class));
      }
      case "selection" -> {
        return String.valueOf(page.getSelection());
      }
      case "labels" -> {
        return labels(shell);
      }
      case "focus" -> {
        return shell.getDisplay().getFocusControl() instanceof StyledText t ? t.getText() : "";
      }
      case "menu" -> {
        return items(shell.getDisplay().getFocusControl().getMenu());
      }
      case "caret" -> {
        StyledText text = (StyledText) shell.getDisplay().getFocusControl();
        text.setSelection(text.getText().indexOf(words[1]));
      }
      case "fill" -> shell.setBounds(shell.getDisplay().getBounds());
      case "project" -> addProject(new File(words[1]));
      case "run" -> launch(new File(words[1]), words[2]);
      case "view" -> page.showView(words[1]).setFocus();
      case "close" -> page.closeAllEditors(false);
      case "screenshot" -> screenshot(shell, words[1]);
      case "exit" -> shell.getDisplay().asyncExec(PlatformUI.getWorkbench()::close);
      default -> throw new IllegalArgumentException(words[0]);
    }
    return "done";
  }

  /** Gives the file, by its path in the workspace if it has one; the position; the selection. */
  private static String describe(ITextEditor editor) throws Exception {
    if (editor == null) {
      return "none";
    }
    IDocument document = editor.getDocumentProvider().getDocument(editor.getEditorInput());
    ITextSelection selection = (ITextSelection) editor.getSelectionProvider().getSelection();
    int line = document.getLineOfOffset(selection.getOffset());
    return "%s:%d:%d [%s]"
        .formatted(
            editor.getEditorInput() instanceof IFileEditorInput member
                ? member.getFile().getFullPath()
                : editor.getEditorInput().getName(),
            line + 1,
            selection.getOffset() - document.getLineOffset(line) + 1,
            selection.getText());
  }

  private static String labels(Control control) {
    StringBuilder found = new StringBuilder();
    if (control instanceof CLabel label && label.isVisible() && label.getText() != null) {
      found.append(label.getText()).append('\n');
    } else if (control instanceof Composite parent) {
      for (Control child : parent.getChildren()) {
        found.append(labels(child));
      }
    }
    return found.toString();
  }

  private static String items(Menu menu) {
    StringBuilder found = new StringBuilder();
    for (MenuItem item : menu.getItems()) {
      found.append(item.getText()).append('\n');
    }
    return found.toString();
  }

  private static void addProject(File folder) throws Exception {
    IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject(folder.getName());
    IProjectDescription description =
        project.getWorkspace().newProjectDescription(project.getName());
    description.setLocation(IPath.fromFile(folder));
    project.create(description, null);
    project.open(null);
  }

  /** Prints a file in a console, as a launch from the Run menu would. */
  private static void launch(File directory, String file) throws Exception {
    Launch launch = new Launch(null, "run", null);
    DebugPlugin.getDefault().getLaunchManager().addLaunch(launch);
    Process process = new ProcessBuilder("cat", file).directory(directory).start();
    DebugPlugin.newProcess(
        launch, process, "make", Map.of(DebugPlugin.ATTR_WORKING_DIRECTORY, directory.getPath()));
  }

  private static void screenshot(Shell shell, String file) {
    Display display = shell.getDisplay();
    shell.update();
    Rectangle area = display.map(shell, null, shell.getClientArea());
    Image image = new Image(display, area.x + area.width, area.y + area.height);
    GC gc = new GC(display);
    gc.copyArea(image, 0, 0);
    ImageLoader png = new ImageLoader();
    png.data = new ImageData[] {image.getImageData()};
    png.save(file, SWT.IMAGE_PNG);
    gc.dispose();
    image.dispose();
  }
}

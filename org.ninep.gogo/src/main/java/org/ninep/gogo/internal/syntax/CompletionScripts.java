package org.ninep.gogo.internal.syntax;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Tab completion for bash and zsh. The scripts know the commands, their options, and which words
 * are files. For any other word they run {@code ninep __complete COMMAND WORD...}, which prints the
 * choices a line each, or exits with the status 3 to ask for files.
 */
public final class CompletionScripts {
  /** The hidden command that the scripts run. */
  public static final String COMPLETE = "__complete";

  /** Its exit status when the word is one of the host's files. */
  public static final int FILES = 3;

  // What a server sent is never given to compgen -W, which would expand it.
  private static final String BASH =
      """
      # Completion of ninep for bash, from "ninep completion bash".
      _ninep() {
        local options files valued rest word words=() i glue=
        # Bash also breaks words at = and :, which pairs and addresses have.
        for ((i = 1; i <= COMP_CWORD; i++)); do
          word=${COMP_WORDS[i]}
          if [[ ${#words[@]} -gt 0 && ($glue || $word == [=:]) ]]; then
            words[${#words[@]} - 1]+=$word
          else
            words+=("$word")
          fi
          glue=; [[ $word != [=:] ]] || glue=1
        done
        local current=${words[${#words[@]} - 1]} previous=${COMP_WORDS[COMP_CWORD - 1]}
        COMPREPLY=()
        if [[ ${#words[@]} == 1 && $current != -* ]]; then
          COMPREPLY=($(compgen -W '@COMMANDS@' -- "$current"))
          return
        fi
        case ${words[0]} in
      @CASES@
          *) return ;;
        esac
        if [[ " $files " == *" $previous "* ]]; then
          compopt -o default 2>/dev/null
        elif [[ $current == -* && " $valued " != *" $previous "* ]]; then
          COMPREPLY=($(compgen -W "$options" -- "$current"))
        elif [[ $rest == files && " $valued " != *" $previous "* ]]; then
          compopt -o default 2>/dev/null
        elif [[ ${words[0]} != -* ]]; then
          local found kept=${current%"${current##*[=:]}"}
          found=$("${COMP_WORDS[0]}" __complete "${words[@]//\\\\/}" 2>/dev/null)
          [[ $? != 3 ]] || compopt -o default 2>/dev/null
          while IFS= read -r word; do
            [[ -n $word ]] || continue
            printf -v word %q "${word#"${kept//\\\\/}"}"
            COMPREPLY+=("$word")
          done <<<"$found"
          [[ ${COMPREPLY[0]-} != */ ]] || compopt -o nospace 2>/dev/null
        fi
        return 0
      }
      complete -F _ninep ninep
      """;

  private static final String ZSH =
      """
      #compdef ninep
      # Completion of ninep for zsh, from "ninep completion zsh".
      _ninep() {
        local -a commands described found
        local files valued rest previous=${words[CURRENT-1]} text
        if [[ $CURRENT == 2 && $PREFIX != -* ]]; then
          commands=(@COMMANDS@)
          _describe command commands
          return
        fi
        case ${words[2]} in
      @CASES@
          *) return 1 ;;
        esac
        if [[ " $files " == *" $previous "* ]]; then
          _files
        elif [[ $PREFIX == -* && " $valued " != *" $previous "* ]]; then
          _describe option described
        elif [[ $rest == files && " $valued " != *" $previous "* ]]; then
          _files
        elif [[ ${words[2]} != -* ]]; then
          text=$(${words[1]} __complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)
          if [[ $? == 3 ]]; then
            _files
          else
            found=(${(f)text})
            compadd -S '' -- ${(M)found:#*/}
            compadd -- ${found:#*/}
          fi
        fi
      }
      if [[ ${funcstack[1]} == _ninep ]]; then _ninep "$@"; else compdef _ninep ninep; fi
      """;

  private CompletionScripts() {}

  /** Returns the script for bash. */
  public static String bash(Syntax server, List<Syntax> commands) {
    return BASH.replace("@COMMANDS@", commands.stream().map(Syntax::name).collect(joining(" ")))
        .replace("@CASES@", cases(server, commands, s -> "options=" + names(s, option -> true)));
  }

  /** Returns the script for zsh, which also shows descriptions. */
  public static String zsh(Syntax server, List<Syntax> commands) {
    String listed =
        commands.stream()
            .map(c -> quote(c.name() + ":" + c.summary()))
            .collect(joining("\n      "));
    return ZSH.replace("@COMMANDS@", listed)
        .replace("@CASES@", cases(server, commands, s -> "described=(" + described(s) + ")"));
  }

  private static String cases(
      Syntax server, List<Syntax> commands, Function<Syntax, String> options) {
    return Stream.concat(
            Stream.of(branch("-*", server, options)),
            commands.stream().map(command -> branch(command.name(), command, options)))
        .collect(joining("\n"));
  }

  private static String branch(String pattern, Syntax syntax, Function<Syntax, String> options) {
    List<Operand> operands = syntax.operands();
    boolean files = !operands.isEmpty() && operands.stream().allMatch(Operand::namesFile);
    return "    %s)\n      %s\n      valued=%s\n      files=%s rest=%s ;;"
        .formatted(
            pattern,
            options.apply(syntax),
            names(syntax, Option::takesValue),
            names(syntax, Option::namesFile),
            files ? "files" : "ask");
  }

  private static Stream<Option> options(Syntax syntax) {
    return Stream.concat(Stream.of(syntax), syntax.verbs().stream())
        .flatMap(each -> each.allOptions().stream());
  }

  private static String names(Syntax syntax, Predicate<Option> wanted) {
    return quote(
        options(syntax)
            .filter(wanted)
            .flatMap(option -> option.names().stream())
            .distinct()
            .collect(joining(" ")));
  }

  private static String described(Syntax syntax) {
    return options(syntax)
        .flatMap(option -> option.names().stream().map(n -> quote(n + ":" + option.description())))
        .distinct()
        .collect(joining("\n        "));
  }

  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}

using System.Text;

namespace NanoTiva.Host.Input;

/// <summary>Splits a command by a POSIX shell's quoting rules. It expands nothing and knows no operators.</summary>
internal static class ShellWords
{
    public static string[] Split(string command)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? quote = null;
        for (int i = 0; i < command.Length; i++)
        {
            char c = command[i];
            if (quote is null && c is ' ' or '\t' or '\r' or '\n')
            {
                words.AddRange(word is null ? [] : [word.ToString()]);
                word = null;
            }
            else if (quote is null ? c is '\'' or '"' : c == quote)
            {
                word ??= new();
                quote = quote is null ? c : null;
            }
            else if (c != '\\' || i + 1 == command.Length || !Escapes(command[i + 1], quote))
            {
                (word ??= new()).Append(c);
            }
            else if (command[++i] != '\n')
            {
                (word ??= new()).Append(command[i]);
            }
        }

        words.AddRange(word is null ? [] : [word.ToString()]);
        return quote is not null ? throw new BadInputException($"a {quote} is not closed in: {command}")
            : words is [] or ["", ..] ? throw new BadInputException("the command is empty.")
            : [.. words];
    }

    // On Windows a backslash separates folders.
    private static bool Escapes(char next, char? quote) =>
        !OperatingSystem.IsWindows() && (quote is null || (quote == '"' && next is '"' or '\\' or '$' or '`' or '\n'));
}

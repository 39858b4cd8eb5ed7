using System.Globalization;
using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace NanoTiva.Host.Input;

/// <summary>Turns TOML text into <see cref="TomlSection"/>s that remember their lines.</summary>
internal static partial class TomlFile
{
    public static TomlSection Parse(string text, string file)
    {
        string[] lines = text.Split('\n');
        string mended = string.Join('\n', lines.Select((line, i) => Mend(line, new Place(file, i + 1))));
        DocumentSyntax document = ParseSyntax(mended, file);
        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            int index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            string remedy = UnquotedWord().IsMatch(lines[index])
                ? "Put text in straight quotes, and write numbers with no unit."
                : error.Message.Split('\n')[0].Trim();
            throw new Place(file, index + 1).Refuse($"{Place.Quote(lines[index].Trim())} is not valid TOML. {remedy}");
        }

        var root = new TomlSection(new Place(file, 0));
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] path = Names(table.Name!);
            int line = LineOf(table);
            TomlSection parent = Descend(root, path[..^1], line);
            Fill(table is TableArraySyntax ? parent.Append(path[^1], line) : parent.Open(path[^1], line), table.Items);
        }

        return root;
    }

    // Tomlyn reports most faults as diagnostics, but throws at its limit on nesting.
    private static DocumentSyntax ParseSyntax(string text, string file)
    {
        try
        {
            return SyntaxParser.Parse(text, file, validate: true);
        }
        catch (TomlException e)
        {
            throw new Place(file, 0).Refuse($"this is not valid TOML. {e.Message.Split('\n')[0]}", e);
        }
    }

    // TOML has no "1,5", "1 200" or "True", but a line that holds only such a value can mean nothing else.
    private static string Mend(string line, Place place)
    {
        line = line.Replace('\u00A0', ' ');
        if (LooseValue().Match(Words.Plain(line)) is not { Success: true } match)
        {
            return line;
        }

        string value = match.Groups["value"].Value;
        value = value.AsSpan().ContainsAny(',', ' ')
            ? (place with { Field = match.Groups["key"].Value }).Check(() => NumberText.Parse(value))
                .ToString(CultureInfo.InvariantCulture)
            : value.ToLowerInvariant();
        return $"{match.Groups["key"]} = {value}";
    }

    private static void Fill(TomlSection section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = Names(pair.Key!);
            int line = LineOf(pair);
            TomlSection parent = Descend(section, path[..^1], line);
            switch (pair.Value)
            {
                case InlineTableSyntax table:
                    Fill(parent.Open(path[^1], line), Pairs(table));
                    break;
                case ArraySyntax { Items: var items } when items.Any() && items.All(i => i.Value is InlineTableSyntax):
                    foreach (InlineTableSyntax table in items.Select(i => i.Value).OfType<InlineTableSyntax>())
                    {
                        Fill(parent.Append(path[^1], LineOf(table)), Pairs(table));
                    }

                    break;
                default:
                    parent.Add(path[^1], line, ValueOf(pair.Value!));
                    break;
            }
        }
    }

    private static IEnumerable<KeyValueSyntax> Pairs(InlineTableSyntax table) => table.Items.Select(i => i.KeyValue!);

    private static object ValueOf(ValueSyntax value) => value switch
    {
        IntegerValueSyntax integer => (double)integer.Value,
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        StringValueSyntax text => text.Value ?? "",
        ArraySyntax array => array.Items.Select(item => ValueOf(item.Value!)).ToArray(),
        _ => value,
    };

    private static TomlSection Descend(TomlSection from, string[] path, int line) =>
        path.Aggregate(from, (section, name) => section.Open(name, line));

    private static string[] Names(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    [GeneratedRegex(@"^\s*(?<key>[\w.-]+)\s*=\s*(?<value>[-+]?[0-9]+(?:[., ][0-9]+)*|(?i:true|false))\s*(#.*)?$")]
    private static partial Regex LooseValue();

    [GeneratedRegex(@"^\s*[\w.-]+\s*=\s*([0-9.]+\s*)?[\p{L}\p{Pi}\p{Pf}„%]")]
    private static partial Regex UnquotedWord();
}

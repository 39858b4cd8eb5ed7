using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("NanoTiva.App")]
[assembly: InternalsVisibleTo("NanoTiva.BoardSelfTest")]
[assembly: InternalsVisibleTo("NanoTiva.Nano")]

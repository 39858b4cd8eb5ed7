Console.Error.WriteLine("nanotiva has no commands yet.");
return 2;

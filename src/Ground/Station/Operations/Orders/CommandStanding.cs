namespace ChlEdge.Ground.Station.Operations.Orders;

/// <summary>What a command means for its device now. Its state only says how far it came.</summary>
internal enum CommandStanding
{
    /// <summary>The device has not confirmed it.</summary>
    Waiting,

    /// <summary>It was withdrawn after it had left the station, and the device may yet obey it.</summary>
    MayArrive,

    InForce,

    /// <summary>The device took it, and does something else.</summary>
    NotFollowed,

    /// <summary>The device took it, and has since taken or done something in its place.</summary>
    Replaced,

    /// <summary>It was never applied, or it asked for something that is done once.</summary>
    Ended,
}

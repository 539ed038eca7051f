"""The fish modules of ERSEM (Bryant et al. 1995): dynamic herring and static guilds."""

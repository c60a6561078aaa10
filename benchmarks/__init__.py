"""Speed and memory beside other tools. Each script takes the folder of a corpus."""

% A rule that a cut shuts out.
%
%     grammarlang check grammars/mistakes/unreachable-rule.mg
%
% After "york" the cut gives up the other rules for place, even if "station" comes next.
% Try: swap the two rules, and parse "to york station".

journey ---> [to], place.
place ---> [york], !.
place ---> [york, station].

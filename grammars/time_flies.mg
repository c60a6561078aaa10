% One sentence with four readings, because words belong to several categories.
%
%     grammarlang parse grammars/time_flies.mg "time flies like an arrow"
%
%     1. Time passes as quickly as an arrow does.
%     2. The insects called time flies are fond of an arrow.
%     3. Measure the speed of those flies that resemble an arrow.
%     4. Measure the speed of flies as you would an arrow's.

% @start sentence

% @accept(4) time flies like an arrow
% @accept(2) time flies
% @accept(1) an arrow flies
% @reject an arrow
% @reject flies an like

% A statement (readings 1 and 2), or an order (3 and 4).
sentence ---> np, vp.
sentence ---> imperative.

imperative ---> transitive, np.
imperative ---> transitive, np, pp.

np ---> noun.
np ---> det, noun.
np ---> noun, noun.
np ---> noun, pp.

vp ---> intransitive.
vp ---> intransitive, pp.
vp ---> transitive, np.

pp ---> preposition, np.

% "time", "flies" and "like" each appear twice.

det ---> [an].
noun ---> [time] ; [flies] ; [arrow].
intransitive ---> [flies].
transitive ---> [time] ; [like].
preposition ---> [like].

% Try: add the words of "fruit flies like a banana". How many readings does it
% get, and why?
